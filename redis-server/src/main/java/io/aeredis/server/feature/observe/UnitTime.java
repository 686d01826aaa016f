package io.aeredis.server.feature.observe;

import io.aeredis.ae.Clock;
import io.aeredis.server.command.Call;
import io.aeredis.server.dispatch.Dispatcher;

/** The time that TIME gives. It stands still for a transaction or script, and yet has microseconds. */
final class UnitTime {
    private final Clock clock;
    private final Dispatcher dispatcher;
    private long unit = -1;
    private long micros;

    UnitTime(Clock clock, Dispatcher dispatcher) {
        this.clock = clock;
        this.dispatcher = dispatcher;
    }

    long micros(Call call) {
        if (unit != dispatcher.unitNumber()) {
            unit = dispatcher.unitNumber();
            micros = Math.min(clock.epochMicros(), call.isInner() ? call.now() * 1000 + 999 : Long.MAX_VALUE);
        }
        return micros;
    }
}
