/** Spreads a synthesis over an Apache Spark cluster. */
package foreguard.spark;
