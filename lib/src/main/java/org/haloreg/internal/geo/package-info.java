/** Internal: finds the pairs of points within a cutoff and sums over them. Imports no Spark. */
package org.haloreg.internal.geo;
