package io.aeredis.persist.aof;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file that is open for writing. Every byte of a log goes through here, which lets tests make the disk fail. */
class LogFile implements Closeable {
    /** Opens files, creating those that are missing. */
    @FunctionalInterface
    interface Opener {
        LogFile open(Path path) throws IOException;
    }

    /** The JDK copies each write into native memory of its size, and keeps that. */
    private static final int MAX_WRITE_BYTES = 256 * 1024;

    private final FileChannel channel;

    LogFile(Path path) throws IOException {
        channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    static LogFile open(Path path) throws IOException {
        return new LogFile(path);
    }

    /** Shortens a file for good. */
    static void cut(Path path, long length) throws IOException {
        try (LogFile file = open(path)) {
            file.truncate(length);
            file.sync();
        }
    }

    void write(long position, byte[] bytes, int length) throws IOException {
        for (int done = 0; done < length; ) {
            ByteBuffer piece = ByteBuffer.wrap(bytes, done, Math.min(length - done, MAX_WRITE_BYTES));
            done += channel.write(piece, position + done);
        }
    }

    void truncate(long length) throws IOException {
        channel.truncate(length);
    }

    void sync() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
