/** Internal: how residuals are correlated in space and time, and the cutoff that follows. */
package org.haloreg.internal.diagnostics;
