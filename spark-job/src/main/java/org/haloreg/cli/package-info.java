/** The command line. Its classes are not part of the API. */
package org.haloreg.cli;
