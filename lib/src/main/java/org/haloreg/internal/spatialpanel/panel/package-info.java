/** A balanced panel, period by period, and the cross-products that its likelihood needs. */
package org.haloreg.internal.spatialpanel.panel;
