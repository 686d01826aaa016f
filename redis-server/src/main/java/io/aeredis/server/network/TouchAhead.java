package io.aeredis.server.network;

import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.CommandTable;
import java.util.Arrays;

/**
 * Brings what a pipelined batch will look up into the processor's cache before its commands run. It takes each
 * request's first argument for a key: that is nearly always right, and a wrong guess only costs the time of one hash.
 */
public final class TouchAhead {
    /** A smaller table is in the cache anyway. */
    private static final int MIN_KEYS = 4096;

    private static final int MAX_NAME_LENGTH = 256;
    private static final int MIN_KEYS_OF_REQUEST = 3;

    /** More would push the first ones out of the cache again. */
    private static final int MAX_KEYS_OF_REQUEST = 1024;

    private final CommandTable commands;
    private final Storage storage;
    private final Entry collection;
    /** For each request: the hashes of its key and of a member, or 0, and which argument the member is, or 0. */
    private final long[] keyHashes = new long[RequestBatch.CAPACITY];

    private final long[] memberHashes = new long[RequestBatch.CAPACITY];
    private final int[] memberIndexes = new int[RequestBatch.CAPACITY];

    /** A run is consecutive requests on one key. This holds its end at its first request. */
    private final int[] endOfRun = new int[RequestBatch.CAPACITY];

    private final long[] hashes = new long[RequestBatch.CAPACITY];
    private final Slice word = new Slice();
    private RequestBatch batch;
    /** Keeps the compiler from dropping reads whose result is not used. */
    long checksum;

    public TouchAhead(CommandTable commands, Storage storage) {
        this.commands = commands;
        this.storage = storage;
        this.collection = new Entry(storage);
    }

    public void touch(RequestBatch parsed, KeyTable table) {
        batch = parsed;
        Arrays.fill(keyHashes, 0, batch.size(), 0);
        Arrays.fill(memberIndexes, 0, batch.size(), 0);
        if (batch.size() < 2) {
            return;
        }
        boolean large = table.size() >= MIN_KEYS;
        int count = 0;
        for (int first = 0; first < batch.size(); first = endOfRun[first]) {
            endOfRun[first] = findEndOfRun(first);
            if ((large || endOfRun[first] > first + 1) && isName(first, 1)) {
                long hash = storage.hash(argument(first, 1));
                hashes[count++] = hash;
                for (int request = first; request < endOfRun[first]; request++) {
                    keyHashes[request] = hash;
                }
            }
        }
        if (large) {
            checksum += table.touchAhead(hashes, count);
        }
        for (int first = 0; first < batch.size() && storage.hasLargeValues(); first = endOfRun[first]) {
            if (endOfRun[first] > first + 1) {
                touchMembers(first, table);
            }
        }
        word.clear();
    }

    /** Spares a request's lookup from computing a hash again. If it names many keys, as MGET does, touches them. */
    public void prepare(int request, Arguments arguments, KeyTable table) {
        if (keyHashes[request] != 0) {
            arguments.get(1).rememberHash(keyHashes[request]);
        }
        if (memberIndexes[request] > 0) {
            arguments.get(memberIndexes[request]).rememberHash(memberHashes[request]);
        }
        if (arguments.count() > MIN_KEYS_OF_REQUEST && table.size() >= MIN_KEYS) {
            touchKeys(arguments, commands.keyStep(arguments.get(0)), table);
        }
    }

    private void touchKeys(Arguments arguments, int step, KeyTable table) {
        int end = Math.min(arguments.count(), step * MAX_KEYS_OF_REQUEST);
        for (int index = 1; index < end; ) {
            int count = 0;
            for (; index < end && count < hashes.length; index += step) {
                Slice name = arguments.get(index);
                hashes[count] = storage.hash(name);
                name.rememberHash(hashes[count++]);
            }
            checksum += table.touchAhead(hashes, count);
        }
    }

    private int findEndOfRun(int first) {
        int end = first + 1;
        if (isName(first, 1)) {
            Slice key = argument(first, 1);
            while (end < batch.size()
                    && isName(end, 1)
                    && key.contentEquals(batch.array(end), batch.offset(end, 1), batch.length(end, 1))) {
                end++;
            }
        }
        return end;
    }

    /** Touches the members that a run names, if its key holds a large collection. */
    private void touchMembers(int first, KeyTable table) {
        if (commands.memberIndex(argument(first, 0)) > 0
                && table.find(argument(first, 1), collection)
                && collection.isLarge()) {
            int count = 0;
            for (int request = first; request < endOfRun[first]; request++) {
                int index = commands.memberIndex(argument(request, 0));
                if (index > 0 && isName(request, index)) {
                    memberIndexes[request] = index;
                    memberHashes[request] = storage.hash(argument(request, index));
                    hashes[count++] = memberHashes[request];
                }
            }
            checksum += collection.large().touchAhead(hashes, count);
        }
        collection.detach();
    }

    private boolean isName(int request, int index) {
        return index < batch.argumentCount(request) && batch.length(request, index) <= MAX_NAME_LENGTH;
    }

    private Slice argument(int request, int index) {
        return word.wrap(batch.array(request), batch.offset(request, index), batch.length(request, index));
    }
}
