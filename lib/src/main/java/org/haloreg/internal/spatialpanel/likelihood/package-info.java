/** The likelihood as a function of cross-products, its derivatives and its maximum. */
package org.haloreg.internal.spatialpanel.likelihood;
