/** Internal: the way in for Python over Spark Connect. Not part of the API. */
package org.haloreg.ml.connect;
