/** Spatial panel models by quasi-maximum likelihood: from a balanced panel to a reported fit. */
package org.haloreg.internal.spatialpanel;
