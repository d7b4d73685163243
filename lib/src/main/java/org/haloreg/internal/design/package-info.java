/** Internal: turns a table into blocks of the estimation sample, and those into a design. */
package org.haloreg.internal.design;
