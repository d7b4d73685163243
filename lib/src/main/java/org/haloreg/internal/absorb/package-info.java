/** Internal: projects fixed effects out of a design. */
package org.haloreg.internal.absorb;
