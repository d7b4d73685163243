/** Internal: options as text, which every front end turns into the same specification. */
package org.haloreg.internal.options;
