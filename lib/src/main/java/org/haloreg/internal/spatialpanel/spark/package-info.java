/** Between a sample's blocks and a panel: the distributed layout, and imputation within it. */
package org.haloreg.internal.spatialpanel.spark;
