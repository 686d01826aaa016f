package io.aeredis.ds.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes little-endian numbers at any offset of a byte array. */
public final class LittleEndian {
    private static final VarHandle CHAR = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private LittleEndian() {}

    public static int getUnsignedShort(byte[] array, int offset) {
        return (char) CHAR.get(array, offset);
    }

    public static void putShort(byte[] array, int offset, int value) {
        CHAR.set(array, offset, (char) value);
    }

    public static int getInt(byte[] array, int offset) {
        return (int) INT.get(array, offset);
    }

    public static void putInt(byte[] array, int offset, int value) {
        INT.set(array, offset, value);
    }

    public static long getLong(byte[] array, int offset) {
        return (long) LONG.get(array, offset);
    }

    public static void putLong(byte[] array, int offset, long value) {
        LONG.set(array, offset, value);
    }

    /** Reads a number of up to eight bytes, the missing ones being zero. */
    public static long getUnsigned(byte[] array, int offset, int width) {
        if (width > 0 && offset <= array.length - Long.BYTES) {
            return getLong(array, offset) & (-1L >>> (Long.SIZE - Byte.SIZE * width));
        }
        long value = 0;
        for (int i = width - 1; i >= 0; i--) {
            value = value << 8 | (array[offset + i] & 0xff);
        }
        return value;
    }

    /** Reads a two's-complement number of one to eight bytes. */
    public static long getSigned(byte[] array, int offset, int width) {
        long value = array[offset + width - 1];
        for (int i = width - 2; i >= 0; i--) {
            value = value << 8 | (array[offset + i] & 0xff);
        }
        return value;
    }

    /** Writes the lowest {@code width} bytes of a number. */
    public static void put(byte[] array, int offset, int width, long value) {
        for (int i = 0; i < width; i++) {
            array[offset + i] = (byte) (value >> (8 * i));
        }
    }
}
