package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.Hosts;
import io.aeredis.server.log.Log;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Gives hosts their IP addresses. Names are looked up on other threads, and the last answer serves meanwhile, so that a
 * slow name server does not stall the Sentinel. Only the first look-up of a name is waited for, briefly.
 */
final class Resolver {
    private static final long FIRST_WAIT_MILLIS = 500;
    private static final long FRESH_NANOS = 1_000_000_000;
    private static final int MAX_NAMES = 4096;

    private record LookUp(CompletableFuture<Optional<String>> answer, Optional<String> earlier, long startNanos) {
        Optional<String> best() {
            return answer.getNow(Optional.empty()).or(() -> earlier);
        }
    }

    private final Map<String, LookUp> latest = new HashMap<>();
    private final Set<String> reported = new HashSet<>();
    private final Clock clock;
    private final Log log;

    Resolver(Clock clock, Log log) {
        this.clock = clock;
        this.log = log;
    }

    Optional<String> resolve(String host, boolean namesAllowed) {
        if (Hosts.isLiteral(host)) {
            return Hosts.ipOf(host);
        }
        if (latest.size() + reported.size() >= MAX_NAMES) {
            latest.clear();
            reported.clear();
        }
        // A replica that names no master is shown with "?".
        boolean isName = host.matches("[\\w.-]+");
        Optional<String> ip = isName && namesAllowed ? lookUp(host) : Optional.empty();
        if (isName && ip.isEmpty() && reported.add(host)) {
            log.warning("Failed to resolve hostname '" + host + "'");
        }
        return ip;
    }

    private Optional<String> lookUp(String name) {
        LookUp last = latest.get(name);
        if (last == null) {
            return start(name, Optional.empty())
                    .answer()
                    .copy()
                    .completeOnTimeout(Optional.empty(), FIRST_WAIT_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        }
        if (last.answer().isDone() && clock.monotonicNanos() - last.startNanos() > FRESH_NANOS) {
            start(name, last.best());
        }
        return last.best();
    }

    private LookUp start(String name, Optional<String> earlier) {
        LookUp lookUp = new LookUp(new CompletableFuture<>(), earlier, clock.monotonicNanos());
        Hosts.inBackground(() -> lookUp.answer().complete(Hosts.ipOf(name)));
        latest.put(name, lookUp);
        return lookUp;
    }
}
