/** Internal: small dense matrices, and sums over tall ones held as columns. */
package org.haloreg.internal.linalg;
