/** Internal: names, labels and progress. */
package org.haloreg.internal.util;
