/** Internal: each kind of dependence turns scores into a meat. */
package org.haloreg.internal.covariance;
