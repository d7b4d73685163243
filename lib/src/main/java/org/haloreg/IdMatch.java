package org.haloreg;

/** How the units of given spatial weights are matched to those of the data. */
public enum IdMatch {
  /** By id; an id on one side only is an error. A list of pairs need not name its islands. */
  EXACT,
  /** By id; units that only the weights have are left out before normalising. */
  SUBSET,
  /** The i-th smallest id of the weights belongs to the i-th smallest id of the data. */
  POSITION
}
