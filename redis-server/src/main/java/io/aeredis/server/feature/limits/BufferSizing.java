package io.aeredis.server.feature.limits;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.server.client.Client;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.FeatureContext;
import java.util.Arrays;

/**
 * Fits buffers to their use. A client borrows its buffers and gives them back when they are empty, so this only settles
 * the size that it borrows for replies, and trims the input of one that has stalled in the middle of a request.
 */
final class BufferSizing {
    private static final int MAX_START_CAPACITY = 16 * 1024;
    private static final long STALLED_MILLIS = 2000;
    private static final long USUAL_PEAK_MILLIS = 5000;
    private static final int RECENT_SECONDS = 8;

    private final Counter shrinks;
    private final Counter expansions;
    private final long[] largestInput = new long[RECENT_SECONDS];
    private final long[] largestOutput = new long[RECENT_SECONDS];
    private final Clock clock;
    private long second;
    private long peakMillis = USUAL_PEAK_MILLIS;
    private boolean resizes = true;

    BufferSizing(FeatureContext context) {
        clock = context.loop().clock();
        shrinks = context.info().counter("reply_buffer_shrinks");
        expansions = context.info().counter("reply_buffer_expands");
        context.cron().add(this::forgetOldSizes);
        context.info()
                .add(
                        "clients",
                        fields -> fields.put(
                                        "client_recent_max_input_buffer",
                                        Arrays.stream(largestInput).max().orElseThrow())
                                .put(
                                        "client_recent_max_output_buffer",
                                        Arrays.stream(largestOutput).max().orElseThrow()));
    }

    void fit(Client client, long nowMillis) {
        int slot = Math.floorMod(second, RECENT_SECONDS);
        largestInput[slot] = Math.max(largestInput[slot], client.input().capacity());
        largestOutput[slot] = Math.max(largestOutput[slot], client.countedOutputBytes());
        if (nowMillis - client.lastActiveMillis() > STALLED_MILLIS) {
            client.input().trim();
        }
        OutputBuffer output = client.reply().buffer();
        int fitting = BufferPool.capacityFor((int) Math.min(output.peakBytes(), MAX_START_CAPACITY));
        if (resizes && fitting != output.startCapacity()) {
            (fitting < output.startCapacity() ? shrinks : expansions).increment();
            output.setStartCapacity(fitting);
        }
        output.agePeak(nowMillis, peakMillis);
    }

    void configure(Call call) {
        if (call.arg(2).is("resizing")) {
            resizes = call.args().integer(3) != 0;
        } else if (!call.arg(2).is("peak-reset-time")) {
            throw ReplyError.subcommandSyntax(call);
        } else if (call.arg(3).is("never")) {
            peakMillis = Long.MAX_VALUE;
        } else {
            peakMillis =
                    call.arg(3).is("reset") ? USUAL_PEAK_MILLIS : call.args().integer(3);
        }
        call.reply().ok();
    }

    private void forgetOldSizes() {
        long now = clock.epochMillis() / 1000;
        for (long passed = Math.max(second, now - RECENT_SECONDS) + 1; passed <= now; passed++) {
            largestInput[Math.floorMod(passed, RECENT_SECONDS)] = 0;
            largestOutput[Math.floorMod(passed, RECENT_SECONDS)] = 0;
        }
        second = now;
    }
}
