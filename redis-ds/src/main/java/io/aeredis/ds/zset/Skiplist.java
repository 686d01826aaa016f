package io.aeredis.ds.zset;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * Keeps {@link Members} in order. Each node is a {@link Run} of dozens of them, so the links are few enough to stay in
 * the cache. Level 0 links all runs, and each level above links a random quarter of the one below, so a search that
 * drops a level whenever the next step would go too far takes logarithmic time. The spans of its steps add up to a
 * rank.
 *
 * <pre>
 * level 1   [a b c] -----------5-----------&gt; [f g h] --3--&gt; end
 * level 0   [a b c] --3--&gt; [d e] -----2----&gt; [f g h] --3--&gt; end
 * </pre>
 *
 * The first run has every level. It is the only one that may be empty, and then there is no other.
 *
 * <p>Every search leaves a <em>path</em>: the last run that it reached on each level. Those are the links that a change
 * at that place must mend.
 */
final class Skiplist {
    private static final int MAX_HEIGHT = 12;
    /** A run gains a level for each so many random zero bits. */
    private static final int BITS_PER_LEVEL = 2;

    private static final int MAX_RUN = 64;
    private static final int SPARSE_RUN = MAX_RUN / 4;

    private final Members members;
    private final PageStore pages;
    private final RandomGenerator random;
    private final Run head;
    private final Run[] path = new Run[MAX_HEIGHT];
    /** How many members lie before each run of the path. */
    private final long[] passed = new long[MAX_HEIGHT];

    private final Slice compared = new Slice();
    private final Slice sought = new Slice();
    private long size;
    private long bytes;
    private int height = 1;

    Skiplist(Members members, PageStore pages, RandomGenerator random) {
        this.members = members;
        this.pages = pages;
        this.random = random;
        head = new Run(pages, MAX_HEIGHT);
        bytes = head.memoryBytes();
    }

    /** Returns the size of the runs, without the members' records. */
    long memoryBytes() {
        return bytes;
    }

    /** Returns the first record of a list that is not empty. */
    long first() {
        return head.record(0);
    }

    void add(long record) {
        double score = members.score(record);
        int index = (int) (seek(score, members.name(record, sought), false) - passed[0]);
        Run run = path[0];
        int oldBytes = run.memoryBytes();
        run.insert(index, score, record);
        resized(run, oldBytes, 1);
        if (run.size() > MAX_RUN) {
            // Members often come in order, and halving would then leave every run half full.
            boolean atEnd = index == MAX_RUN && run.next[0] == null;
            split(atEnd ? MAX_RUN : index == 0 ? 1 : MAX_RUN / 2);
        }
    }

    /** Takes a record out. The caller frees it. */
    void remove(long record) {
        delete(seekRecord(record), 1);
    }

    /** Takes out the records from one rank up to another, and hands each to the caller to be freed. */
    void removeRange(long from, long to, LongConsumer onRemoved) {
        for (long left = to - from; left > 0; ) {
            int index = seekRank(from);
            int count = (int) Math.min(left, path[0].size() - index);
            for (int i = index; i < index + count; i++) {
                onRemoved.accept(path[0].record(i));
            }
            delete(index, count);
            left -= count;
        }
    }

    /** Walks the members from one rank up to, and not including, another; if {@code descending}, from the last down. */
    ScoreCursor walk(long from, long to, boolean descending) {
        return new ScoreCursor(to - from) {
            private final Slice name = new Slice();
            private int index = from < to ? seekRank(descending ? to - 1 : from) : 0;
            private Run run = path[0];

            @Override
            public Slice member() {
                return members.name(run.record(index), name);
            }

            @Override
            public double score() {
                return run.score(index);
            }

            @Override
            void step() {
                index += descending ? -1 : 1;
                if (index < 0) {
                    run = run.previous;
                    index = run.size() - 1;
                } else if (index == run.size()) {
                    run = run.next[0];
                    index = 0;
                }
            }
        };
    }

    /** Lays the path to a place, and returns the number of members before it. See {@link SortedForm#countBefore}. */
    long seek(double score, Slice name, boolean orEqual) {
        Run run = head;
        long count = 0;
        for (int level = height - 1; level >= 0; level--) {
            Run next = run.next[level];
            while (next != null && precedes(next.firstScore(), next, 0, score, name, orEqual)) {
                count += run.spans[level];
                run = next;
                next = run.next[level];
            }
            path[level] = run;
            passed[level] = count;
        }
        int low = 0;
        int high = run.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (precedes(run.score(middle), run, middle, score, name, orEqual)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return count + low;
    }

    /** Moves a record if its page is being emptied, and returns its address. */
    long relocate(long record) {
        if (!pages.shouldMove(record)) {
            return record;
        }
        int index = seekRecord(record);
        long moved = pages.relocate(record);
        path[0].setRecord(index, moved);
        return moved;
    }

    /** Lets go of the pages that the last search has read. */
    void forgetSearch() {
        compared.clear();
        sought.clear();
    }

    /** Frees about {@code budget} runs of a list that is being thrown away, and returns true once all are freed. */
    boolean release(int budget) {
        for (int freed = 0; head.next[0] != null; freed++) {
            if (freed == budget) {
                return false;
            }
            head.next[0].free();
            head.next[0] = head.next[0].next[0];
        }
        head.free();
        return true;
    }

    private boolean precedes(double own, Run run, int index, double score, Slice name, boolean orEqual) {
        if (own < score || own > score) {
            return own < score;
        }
        return name == null
                ? orEqual
                : members.name(run.record(index), compared).compareTo(name) < (orEqual ? 1 : 0);
    }

    /** Lays the path to a record that is in the list, and returns its index in the path's last run. */
    private int seekRecord(long record) {
        return (int) (seek(members.score(record), members.name(record, sought), true) - 1 - passed[0]);
    }

    /** Likewise for a rank that exists. */
    private int seekRank(long rank) {
        Run run = head;
        long count = 0;
        for (int level = height - 1; level >= 0; level--) {
            while (count + run.spans[level] <= rank) {
                count += run.spans[level];
                run = run.next[level];
            }
            path[level] = run;
            passed[level] = count;
        }
        return (int) (rank - count);
    }

    /** Deletes entries of the path's last run. If few are left there, it is joined with a neighbour. */
    private void delete(int index, int count) {
        Run run = path[0];
        int oldBytes = run.memoryBytes();
        run.delete(index, count);
        resized(run, oldBytes, -count);
        if (run.size() > SPARSE_RUN) {
            return;
        }
        if (mayJoin(run, run.next[0])) {
            absorbNext();
        } else if (mayJoin(run, run.previous)) {
            seekRank(passed[0] - 1);
            absorbNext();
        }
    }

    private static boolean mayJoin(Run sparse, Run neighbour) {
        return neighbour != null && (sparse.size() == 0 || sparse.size() + neighbour.size() <= MAX_RUN - SPARSE_RUN);
    }

    /** Accounts for members that have come to the path's last run, or have left it. */
    private void resized(Run run, int oldBytes, int growth) {
        bytes += run.memoryBytes() - oldBytes;
        size += growth;
        for (int level = 0; level < height; level++) {
            path[level].spans[level] += growth;
        }
    }

    /** Moves the entries of the path's last run, from an index on, to a new run after it. */
    private void split(int index) {
        Run lower = path[0];
        int levels = Math.min(1 + Long.numberOfTrailingZeros(random.nextLong()) / BITS_PER_LEVEL, MAX_HEIGHT);
        Run upper = new Run(pages, levels);
        upper.appendFrom(lower, index);
        bytes -= lower.memoryBytes();
        lower.delete(index, upper.size());
        bytes += lower.memoryBytes() + upper.memoryBytes();
        for (; height < levels; height++) {
            head.spans[height] = size;
            path[height] = head;
            passed[height] = 0;
        }
        for (int level = 0; level < levels; level++) {
            Run before = path[level];
            long between = passed[0] + index - passed[level];
            upper.next[level] = before.next[level];
            upper.spans[level] = before.spans[level] - between;
            before.next[level] = upper;
            before.spans[level] = between;
        }
        upper.previous = lower;
        if (upper.next[0] != null) {
            upper.next[0].previous = upper;
        }
    }

    /** Moves all entries of the run that follows the path to the path's last run, and frees the emptied one. */
    private void absorbNext() {
        Run lower = path[0];
        Run upper = lower.next[0];
        bytes -= lower.memoryBytes() + upper.memoryBytes();
        lower.appendFrom(upper, 0);
        bytes += lower.memoryBytes();
        upper.free();
        for (int level = 0; level < upper.next.length; level++) {
            path[level].next[level] = upper.next[level];
            path[level].spans[level] += upper.spans[level];
        }
        if (lower.next[0] != null) {
            lower.next[0].previous = lower;
        }
        while (height > 1 && head.next[height - 1] == null) {
            height--;
        }
    }
}
