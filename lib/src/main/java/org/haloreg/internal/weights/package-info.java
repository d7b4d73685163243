/** Spatial weights: built, read, written, normalised, and matched to units by id. */
package org.haloreg.internal.weights;
