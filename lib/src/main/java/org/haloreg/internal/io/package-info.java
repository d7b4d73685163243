/**
 * Reads tables, pairs, periods and geometries as researchers have them, and writes outputs.
 *
 * <p>Text and spreadsheets become a {@code Grid} of cells. The driver looks through it to find the
 * header and each column's type, and tasks then parse only the columns that a query uses.
 */
package org.haloreg.internal.io;
