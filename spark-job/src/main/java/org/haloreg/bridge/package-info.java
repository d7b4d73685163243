/** Internal: what the Python package calls. Not part of the API. */
package org.haloreg.bridge;
