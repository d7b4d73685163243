/** Internal: runs the distributed passes. */
package org.haloreg.internal.pass;
