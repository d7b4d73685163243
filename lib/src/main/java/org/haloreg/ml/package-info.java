/** haloreg's models as stages of a Spark ML Pipeline. */
package org.haloreg.ml;
