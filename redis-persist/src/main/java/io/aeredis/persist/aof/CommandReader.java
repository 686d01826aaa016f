package io.aeredis.persist.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LogWriter;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file of commands one unit at a time: a command, a whole transaction, or an annotation. */
final class CommandReader implements Closeable {
    /** The bytes are not what a log has. A file that merely ends too soon gives an {@link EOFException}. */
    static final class BadFormatException extends IOException {
        private static final long serialVersionUID = 1L;

        BadFormatException(String message) {
            super(message);
        }
    }

    private static final int BUFFER_BYTES = 64 * 1024;
    private static final int MAX_LENGTH = Integer.MAX_VALUE - 16;
    private static final int KEPT_ANNOTATION_CHARS = 32;
    private static final Pattern TIMESTAMP = Pattern.compile(Resp.TIMESTAMP + "([0-9]{1,18})\r");

    private final FileChannel channel;
    private final long size;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
    private final List<List<Slice>> unit = new ArrayList<>();
    private long bufferEnd;
    private long line = 1;
    private long validBytes;
    private long validLine = 1;
    private long epochSeconds = LogWriter.NO_TIME;

    CommandReader(Path file, long start) throws IOException {
        size = Files.size(file);
        channel = FileChannel.open(file);
        bufferEnd = start;
        validBytes = start;
    }

    static boolean startsWithSnapshot(Path file) throws IOException {
        return startsWith(file, "REDIS");
    }

    static boolean startsWith(Path file, String text) throws IOException {
        try (InputStream stream = Files.newInputStream(file)) {
            return new String(stream.readNBytes(text.length()), ISO_8859_1).equals(text);
        }
    }

    /** Returns the commands of the next unit, good until the next call, or null at the end of the file. */
    List<List<Slice>> next() throws IOException {
        if (offset() >= size) {
            return null;
        }
        unit.clear();
        boolean inTransaction = false;
        do {
            int first = readByte();
            if (first == '#') {
                readAnnotation();
                continue;
            }
            List<Slice> command = readCommand(first);
            boolean opens = command.get(0).is("MULTI");
            if (!opens && !command.get(0).is("EXEC")) {
                unit.add(command);
            } else if (opens == inTransaction) {
                throw new BadFormatException("Unexpected " + (opens ? "MULTI" : "EXEC"));
            } else {
                inTransaction = opens;
            }
        } while (inTransaction);
        validBytes = offset();
        validLine = line;
        return unit;
    }

    /** Returns where the last whole unit ends. */
    long validBytes() {
        return validBytes;
    }

    /** Returns the number of the line that starts there. Line ends inside words do not count. */
    long validLine() {
        return validLine;
    }

    /** Returns the time in the latest annotation that had one. */
    long epochSeconds() {
        return epochSeconds;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private List<Slice> readCommand(int first) throws IOException {
        int count = readLength('*', first);
        if (count == 0) {
            throw new BadFormatException("A command has no words");
        }
        List<Slice> words = new ArrayList<>(Math.min(count, 16));
        for (int i = 0; i < count; i++) {
            words.add(readWord(readLength('$', readByte())));
        }
        return words;
    }

    private int readLength(char prefix, int first) throws IOException {
        expect(prefix, first);
        long length = 0;
        int next = readByte();
        do {
            length = 10 * length + (next - '0');
            if (next < '0' || next > '9' || length > MAX_LENGTH) {
                throw new BadFormatException("A length is no number, or out of range");
            }
            next = readByte();
        } while (next != '\r');
        endLine(next);
        return (int) length;
    }

    private Slice readWord(int length) throws IOException {
        if (length > size - offset()) {
            throw new EOFException("A word of " + length + " bytes reaches past the end");
        }
        byte[] word = new byte[length];
        for (int done = 0; done < length; ) {
            fillIfEmpty();
            int piece = Math.min(length - done, buffer.remaining());
            buffer.get(word, done, piece);
            done += piece;
        }
        endLine(readByte());
        return Slice.of(word);
    }

    private void readAnnotation() throws IOException {
        StringBuilder text = new StringBuilder("#");
        for (int next = readByte(); next != '\n'; next = readByte()) {
            if (text.length() < KEPT_ANNOTATION_CHARS) {
                text.append((char) next);
            }
        }
        line++;
        Matcher timestamp = TIMESTAMP.matcher(text);
        if (timestamp.matches()) {
            epochSeconds = Long.parseLong(timestamp.group(1));
        }
    }

    private void endLine(int first) throws IOException {
        expect('\r', first);
        expect('\n', readByte());
        line++;
    }

    private void expect(char wanted, int found) throws BadFormatException {
        if (found != wanted) {
            throw new BadFormatException(String.format(
                    Locale.ROOT, "Expected byte 0x%02x at offset %d, got 0x%02x", (int) wanted, offset() - 1, found));
        }
    }

    private long offset() {
        return bufferEnd - buffer.remaining();
    }

    private int readByte() throws IOException {
        fillIfEmpty();
        return buffer.get() & 0xff;
    }

    private void fillIfEmpty() throws IOException {
        if (!buffer.hasRemaining()) {
            int count = channel.read(buffer.clear(), bufferEnd);
            buffer.flip();
            if (count <= 0) {
                throw new EOFException("The last command or transaction is incomplete");
            }
            bufferEnd += count;
        }
    }
}
