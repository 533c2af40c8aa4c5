/** The parts of the Spark module that are no part of its API. */
package foreguard.spark.internal;
