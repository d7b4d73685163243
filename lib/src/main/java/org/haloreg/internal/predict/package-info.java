/** Internal: a fitted model as an equation, which predicts for new rows and can be stored. */
package org.haloreg.internal.predict;
