/** What follows a fit: corrections, impacts, predictions, tests and pooling. */
package org.haloreg.internal.spatialpanel.post;
