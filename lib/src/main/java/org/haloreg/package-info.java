/**
 * The public API: begin at {@link org.haloreg.Regression}. Everything under {@code
 * org.haloreg.internal} may change in any release.
 */
package org.haloreg;
