/** Internal: what is reported of a model, and tests on it. */
package org.haloreg.internal.result;
