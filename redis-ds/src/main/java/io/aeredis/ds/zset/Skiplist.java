package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * Keeps {@link Nodes} in order. Level 0 links them all, and each level above links a random quarter of the one below,
 * so a search that drops a level whenever the next step would go too far takes logarithmic time. The spans of its steps
 * add up to a rank.
 *
 * <pre>
 * level 2   head --------------3-------------&gt; c --------2-------&gt; end
 * level 1   head ---1---&gt; a --------2--------&gt; c --------2-------&gt; end
 * level 0   head -------&gt; a ------&gt; b -------&gt; c ------&gt; d ------&gt; end
 * </pre>
 *
 * Every search leaves a <em>path</em>: the last node that it reached on each level. Those are the links that a change
 * at that place must mend.
 */
final class Skiplist {
    private static final int MAX_HEIGHT = 16;
    /** A node gains a level for each run of this many random zero bits. */
    private static final int BITS_PER_LEVEL = 2;

    private final Nodes nodes;
    private final RandomGenerator random;
    private long head;
    private final long[] path = new long[MAX_HEIGHT];
    /** How many members lie up to and including each node of the path. */
    private final long[] passed = new long[MAX_HEIGHT];

    private final Slice compared = new Slice();
    private final Slice sought = new Slice();
    private long last;
    private long size;
    private int height = 1;

    Skiplist(Nodes nodes, RandomGenerator random) {
        this.nodes = nodes;
        this.random = random;
        head = nodes.allocate(MAX_HEIGHT, compared, 0);
        nodes.setLink(head, 0, PageStore.NULL, 1);
        last = head;
    }

    /** Returns a node of random height, which is not in the list until it is {@linkplain #link linked}. */
    long newNode(Slice member, double score) {
        int levels = 1 + Long.numberOfTrailingZeros(random.nextLong()) / BITS_PER_LEVEL;
        return nodes.allocate(Math.min(levels, MAX_HEIGHT), member, score);
    }

    void link(long node) {
        int levels = nodes.height(node);
        for (; height < levels; height++) {
            nodes.setLink(head, height, PageStore.NULL, size + 1);
        }
        seekNode(node);
        for (int level = 0; level < levels; level++) {
            long before = path[level];
            long between = passed[0] - passed[level];
            nodes.setLink(node, level, nodes.next(before, level), nodes.span(before, level) - between);
            nodes.setLink(before, level, node, between + 1);
        }
        changeSpans(levels, 1);
        nodes.setPrevious(node, path[0]);
        setPrevious(nodes.next(node, 0), node);
        size++;
    }

    /** Takes a node out. The caller frees it. */
    void remove(long node) {
        seekNode(node);
        removeAfterPath();
    }

    /** Takes out the nodes from one rank up to another, and hands each to the caller to be freed. */
    void removeRange(long from, long to, LongConsumer onRemoved) {
        seekRank(from);
        for (long rank = from; rank < to; rank++) {
            onRemoved.accept(removeAfterPath());
        }
    }

    /** Gives a node another score. It keeps its address. */
    void rescore(long node, double score) {
        long previous = nodes.previous(node);
        long next = nodes.next(node, 0);
        boolean stays = score > nodes.score(node)
                ? next == PageStore.NULL || score < nodes.score(next)
                : previous == head || score > nodes.score(previous);
        if (stays) {
            nodes.setScore(node, score);
        } else {
            remove(node);
            nodes.setScore(node, score);
            link(node);
        }
    }

    /** Returns the node of a rank that exists. */
    long nodeAt(long rank) {
        if (rank == size - 1) {
            return last;
        }
        seekRank(rank);
        return nodes.next(path[0], 0);
    }

    /** Lays the path to a place, and returns the number of members before it. See {@link SortedForm#countBefore}. */
    long seek(double score, Slice member, boolean orEqual) {
        long node = head;
        long count = 0;
        long tooFar = PageStore.NULL;
        for (int level = height - 1; level >= 0; level--) {
            long next = nodes.next(node, level);
            while (next != tooFar && precedes(next, score, member, orEqual)) {
                count += nodes.span(node, level);
                node = next;
                next = nodes.next(node, level);
            }
            tooFar = next;
            path[level] = node;
            passed[level] = count;
        }
        return count;
    }

    /** Moves a node if its page is being emptied, and returns its address. */
    long relocate(long node, PageStore pages) {
        if (!pages.shouldMove(node)) {
            return node;
        }
        seekNode(node);
        long moved = pages.relocate(node);
        for (int level = 0; level < nodes.height(moved); level++) {
            nodes.setLink(path[level], level, moved, nodes.span(path[level], level));
        }
        setPrevious(nodes.next(moved, 0), moved);
        return moved;
    }

    /** Moves the head likewise, and lets go of the pages that the last search has read. */
    void relocateHead(PageStore pages) {
        head = pages.relocate(head);
        setPrevious(nodes.next(head, 0), head);
        compared.clear();
        sought.clear();
    }

    /** Frees what the list holds besides its members' nodes. */
    void freeHead() {
        nodes.free(head);
    }

    private boolean precedes(long node, double score, Slice member, boolean orEqual) {
        double own = nodes.score(node);
        if (own < score || own > score) {
            return own < score;
        }
        return member == null ? orEqual : nodes.member(node, compared).compareTo(member) < (orEqual ? 1 : 0);
    }

    private void seekNode(long node) {
        seek(nodes.score(node), nodes.member(node, sought), false);
    }

    private void seekRank(long rank) {
        long node = head;
        long count = 0;
        for (int level = height - 1; level >= 0; level--) {
            while (count + nodes.span(node, level) <= rank) {
                count += nodes.span(node, level);
                node = nodes.next(node, level);
            }
            path[level] = node;
        }
    }

    /** Takes out and returns the node that follows the path, which stays good for the one after it. */
    private long removeAfterPath() {
        long node = nodes.next(path[0], 0);
        int levels = nodes.height(node);
        for (int level = 0; level < levels; level++) {
            long span = nodes.span(path[level], level) + nodes.span(node, level) - 1;
            nodes.setLink(path[level], level, nodes.next(node, level), span);
        }
        changeSpans(levels, -1);
        setPrevious(nodes.next(node, 0), path[0]);
        while (height > 1 && nodes.next(head, height - 1) == PageStore.NULL) {
            height--;
        }
        size--;
        return node;
    }

    /** Mends the links of the path that pass over a node which has come or gone. */
    private void changeSpans(int fromLevel, int difference) {
        for (int level = fromLevel; level < height; level++) {
            nodes.setSpan(path[level], level, nodes.span(path[level], level) + difference);
        }
    }

    private void setPrevious(long nodeOrEnd, long previous) {
        if (nodeOrEnd == PageStore.NULL) {
            last = previous;
        } else {
            nodes.setPrevious(nodeOrEnd, previous);
        }
    }
}
