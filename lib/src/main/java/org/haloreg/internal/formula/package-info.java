/** Internal: reads a model formula and evaluates its expressions. */
package org.haloreg.internal.formula;
