/** Internal: writes summaries as text, JSON and tables for papers. */
package org.haloreg.internal.report;
