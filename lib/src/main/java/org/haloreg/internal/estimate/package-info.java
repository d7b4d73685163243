/** Internal: estimators. Each hands over scores and a bread, and knows no covariance. */
package org.haloreg.internal.estimate;
