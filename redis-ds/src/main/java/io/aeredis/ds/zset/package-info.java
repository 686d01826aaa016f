/**
 * The sorted set type: distinct members, ordered by score and then by their bytes. A small set is a listpack in its
 * key's record. A large one is a {@link io.aeredis.ds.zset.SortedTable}, in which a hash table and a skiplist point at
 * the same records, one for each member.
 *
 * <p>Ranges are given by rank, counted from 0. A bound by score or by name is first turned into a rank, so counting a
 * range or skipping a part of it never walks over the members. No score is NaN, which stands for a missing member.
 */
package io.aeredis.ds.zset;
