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
    /** For each request, the argument that has been hashed, or 0, and its hash. */
    private final int[] hashedArgument = new int[RequestBatch.CAPACITY];

    private final long[] hashOfRequest = new long[RequestBatch.CAPACITY];
    private final long[] hashes = new long[RequestBatch.CAPACITY];
    private final Slice word = new Slice();
    private final Slice key = new Slice();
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
        Arrays.fill(hashedArgument, 0, batch.size(), 0);
        if (batch.size() < 2) {
            return;
        }
        if (table.size() >= MIN_KEYS) {
            int count = 0;
            for (int request = 0; request < batch.size(); request++) {
                count = addHash(request, 1, count);
            }
            checksum += table.touchAhead(hashes, count);
        }
        for (int request = 0; request < batch.size() - 1 && storage.hasLargeValues(); ) {
            request = touchMembers(request, table);
        }
        word.clear();
        key.clear();
    }

    /** Spares a request's lookup from computing a hash again. If it names many keys, as MGET does, touches them. */
    public void prepare(int request, Arguments arguments, KeyTable table) {
        if (hashedArgument[request] > 0) {
            arguments.get(hashedArgument[request]).rememberHash(hashOfRequest[request]);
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

    /** Touches the members that a run of requests on one large collection names, and returns where the run ends. */
    private int touchMembers(int first, KeyTable table) {
        int end = first + 1;
        if (batch.argumentCount(first) > 2) {
            argument(first, 1, key);
            while (end < batch.size()
                    && batch.argumentCount(end) > 2
                    && argument(end, 1, word).equals(key)) {
                end++;
            }
        }
        if (end - first > 1 && table.find(key, collection) && collection.isLarge()) {
            int count = 0;
            for (int request = first; request < end; request++) {
                count = addHash(request, commands.memberIndex(argument(request, 0, word)), count);
            }
            checksum += collection.large().touchAhead(hashes, count);
        }
        collection.detach();
        return end;
    }

    private int addHash(int request, int index, int count) {
        if (index == 0 || index >= batch.argumentCount(request) || batch.length(request, index) > MAX_NAME_LENGTH) {
            return count;
        }
        hashedArgument[request] = index;
        hashOfRequest[request] = storage.hash(argument(request, index, word));
        hashes[count] = hashOfRequest[request];
        return count + 1;
    }

    private Slice argument(int request, int index, Slice into) {
        return into.wrap(batch.array(request), batch.offset(request, index), batch.length(request, index));
    }
}
