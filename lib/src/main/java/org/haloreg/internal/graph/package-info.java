/** Internal: walks networks and tables of pairs. Imports no Spark. */
package org.haloreg.internal.graph;
