package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.ae.resp.RespValue.Kind;
import io.aeredis.ae.resp.RespValue.Nil;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Decodes RESP2 and RESP3 replies from a blocking stream, which should be buffered. */
public final class ReplyReader {
    private static final int MAX_DEPTH = 1024;
    private static final int FORMAT_LENGTH = 3;

    private final InputStream input;

    public ReplyReader(InputStream input) {
        this.input = input;
    }

    /** Reads one reply; throws {@link EOFException} if the stream ends first. */
    public RespValue read() throws IOException {
        return read(0);
    }

    private RespValue read(int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new ProtocolException("reply nested too deeply");
        }
        int type = readByte();
        return switch (type) {
            case '+' -> new RespValue.Status(readLine());
            case '-' -> new RespValue.Failure(readLine());
            case '!' -> new RespValue.Failure(readBody(readLength()));
            case ':' -> new RespValue.Int(readNumber());
            case ',' -> new RespValue.Decimal(readLine());
            case '(' -> new RespValue.BigNumber(readLine());
            case '#' -> new RespValue.Bool(readLine().equals("t"));
            case '_' -> {
                readLine();
                yield Nil.RESP3;
            }
            case '$' -> {
                int length = readLength();
                yield length < 0 ? Nil.BULK : new RespValue.Bulk(readBody(length));
            }
            case '=' -> readVerbatim();
            case '*' -> {
                int count = readLength();
                yield count < 0 ? Nil.ARRAY : readItems(Kind.ARRAY, count, depth);
            }
            case '~' -> readItems(Kind.SET, readLength(), depth);
            case '>' -> readItems(Kind.PUSH, readLength(), depth);
            case '%' -> readItems(Kind.MAP, 2L * readLength(), depth);
            case '|' -> new RespValue.Attributed(readItems(Kind.MAP, 2L * readLength(), depth), read(depth + 1));
            default ->
                throw new ProtocolException(
                        "got " + QuotedWords.quote(new byte[] {(byte) type}) + " as reply type byte");
        };
    }

    private Aggregate readItems(Kind kind, long count, int depth) throws IOException {
        List<RespValue> items = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            items.add(read(depth + 1));
        }
        return new Aggregate(kind, items);
    }

    private RespValue readVerbatim() throws IOException {
        String body = readBody(readLength());
        if (body.length() <= FORMAT_LENGTH || body.charAt(FORMAT_LENGTH) != ':') {
            throw new ProtocolException("verbatim string without a format");
        }
        return new RespValue.Verbatim(body.substring(0, FORMAT_LENGTH), body.substring(FORMAT_LENGTH + 1));
    }

    private String readBody(int length) throws IOException {
        String body = new String(input.readNBytes(Math.max(length, 0)), ISO_8859_1);
        if (!readLine().isEmpty() || length < 0) {
            throw new ProtocolException("string does not have its declared length");
        }
        return body;
    }

    private int readLength() throws IOException {
        long length = readNumber();
        if (length < -1 || length > Integer.MAX_VALUE) {
            throw new ProtocolException("length out of range");
        }
        return (int) length;
    }

    private long readNumber() throws IOException {
        try {
            return Long.parseLong(readLine());
        } catch (NumberFormatException e) {
            throw new ProtocolException("bad integer value");
        }
    }

    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int b = readByte(); b != '\r'; b = readByte()) {
            line.append((char) b);
        }
        if (readByte() != '\n') {
            throw new ProtocolException("line does not end in CRLF");
        }
        return line.toString();
    }

    private int readByte() throws IOException {
        int b = input.read();
        if (b < 0) {
            throw new EOFException("Server closed the connection");
        }
        return b;
    }
}
