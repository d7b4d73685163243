/** Sparse matrices, their factorisations, and what likelihoods need of I - rho W. No Spark. */
package org.haloreg.internal.sparse;
