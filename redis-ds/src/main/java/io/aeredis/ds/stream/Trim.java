package io.aeredis.ds.stream;

/**
 * Says which of the oldest entries go: those beyond a length, and those below an id.
 *
 * @param wholeNodes whether to stop at the first node that cannot go as a whole, which is much cheaper
 * @param limit the most entries to remove; it is checked node by node
 */
public record Trim(long maxLength, StreamId minId, boolean wholeNodes, long limit) {}
