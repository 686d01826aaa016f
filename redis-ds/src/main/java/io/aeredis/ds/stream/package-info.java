/**
 * The stream type: a log of entries in the order of their ids, and the groups of consumers that read it.
 *
 * <pre>
 * StreamValue          the view that commands use
 *   StreamData         the one large value
 *     id -&gt; node       a listpack of about a hundred entries, laid out as in RDB files (StreamNode)
 *     name -&gt; ConsumerGroup
 *       SortedIds      delivered and not acknowledged: id, time, count and owner
 *       name -&gt; StreamConsumer
 *         SortedIds    the ids that it owns
 * </pre>
 *
 * Entries and pending entries lie in blocks of the page store. Only the blocks, the groups and the consumers are
 * objects, kept in balanced trees. A pending entry is independent of its entry, and may outlive it.
 */
package io.aeredis.ds.stream;
