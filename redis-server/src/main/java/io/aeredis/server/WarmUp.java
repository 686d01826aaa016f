package io.aeredis.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ae.resp.RequestReader;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.config.Config;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.Providers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Runs the parser, the store and the reply writer on scratch data while the server starts on its own thread.
 * Interpreted, they are fifty times slower, which the first clients of a busy server would otherwise feel all at once.
 */
final class WarmUp {
    private static final int BATCHES = 40;

    private final BufferPool buffers = new BufferPool();
    private final RequestReader input = new RequestReader(buffers);
    private final RequestBatch batch = new RequestBatch();
    private final Arguments arguments = new Arguments();
    private final Reply reply = new Reply(new OutputBuffer(buffers, () -> {}));
    private final Keyspace keyspace;

    private WarmUp() {
        Storage storage =
                new Storage(Providers.load(ValueType.class, ValueType::name, List.of()), new SplittableRandom(0));
        keyspace = new Keyspace(storage, new Config(Optional.empty(), List.of()), new Info());
    }

    static void start() {
        new Thread(() -> new WarmUp().run(), "aeredis-warm-up").start();
    }

    private void run() {
        try {
            for (int round = 0; round < BATCHES; round++) {
                runBatch(round);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void runBatch(int round) throws IOException {
        StringBuilder requests = new StringBuilder();
        for (int i = 0; i < RequestBatch.CAPACITY; i++) {
            requests.append("*2\r\n$9\r\nkey:").append(10_000 + round * i).append("\r\n$5\r\nvalue\r\n");
        }
        input.fill(
                Channels.newChannel(new ByteArrayInputStream(requests.toString().getBytes(ISO_8859_1))));
        input.parse(batch, Integer.MAX_VALUE);
        Database database = keyspace.database(0);
        for (int request = 0; request < batch.size(); request++) {
            input.consume(batch, request);
            arguments.wrap(batch, request);
            database.putString(arguments.get(0), arguments.get(1), Entry.NO_EXPIRY);
            reply.ok();
            keyspace.closeKeys();
            reply.bulk(
                    Call.as(database.read(arguments.get(0)), StringValue.class).bytes());
            keyspace.closeKeys();
        }
        input.rest();
        reply.buffer().clear();
    }
}
