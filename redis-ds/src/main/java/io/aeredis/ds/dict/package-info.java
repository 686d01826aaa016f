/** The hash table over records in the page store. It serves the keyspace and every large hash, set and sorted set. */
package io.aeredis.ds.dict;
