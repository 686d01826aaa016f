package io.aeredis.ae.resp;

import java.util.Arrays;

/** Parsed requests whose arguments still lie in the buffer they were read into. One batch serves many connections. */
public final class RequestBatch {
    /** Enough cache misses to overlap, yet little to parse again when a connection has to pause. */
    public static final int CAPACITY = 32;

    private static final int USUAL_ARGUMENTS = 256;

    private final byte[][] arrays = new byte[CAPACITY][];
    private final int[] firstArgument = new int[CAPACITY + 1];
    private final int[] inputEnd = new int[CAPACITY];
    private int[] offsets = new int[USUAL_ARGUMENTS];
    private int[] lengths = new int[USUAL_ARGUMENTS];
    private int size;
    private int arguments;

    public int size() {
        return size;
    }

    /** Returns how many arguments the request has, its name included. A blank request has none. */
    public int argumentCount(int request) {
        return firstArgument[request + 1] - firstArgument[request];
    }

    public byte[] array(int request) {
        return arrays[request];
    }

    public int offset(int request, int argument) {
        return offsets[firstArgument[request] + argument];
    }

    public int length(int request, int argument) {
        return lengths[firstArgument[request] + argument];
    }

    /** Forgets the requests, and whatever memory a huge one took. */
    public void clear() {
        Arrays.fill(arrays, 0, size, null);
        size = 0;
        arguments = 0;
        if (offsets.length > 64 * USUAL_ARGUMENTS) {
            offsets = new int[USUAL_ARGUMENTS];
            lengths = new int[USUAL_ARGUMENTS];
        }
    }

    int inputEnd(int request) {
        return inputEnd[request];
    }

    void addArgument(int offset, int length) {
        if (arguments == offsets.length) {
            offsets = Arrays.copyOf(offsets, arguments * 2);
            lengths = Arrays.copyOf(lengths, arguments * 2);
        }
        offsets[arguments] = offset;
        lengths[arguments++] = length;
    }

    void endRequest(byte[] array, int end) {
        arrays[size] = array;
        inputEnd[size] = end;
        firstArgument[++size] = arguments;
    }

    void dropUnfinishedRequest() {
        arguments = firstArgument[size];
    }
}
