package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.Endpoint;
import io.aeredis.server.log.Log;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * Gives hosts their IP addresses. Names are looked up on other threads, and the last answer serves meanwhile, so that a
 * slow name server does not stall the Sentinel. Only the first look-up of a name is waited for, briefly.
 */
final class Names {
    private static final Pattern LITERAL = Pattern.compile(
            "(?:(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)|\\p{XDigit}*:[\\p{XDigit}:.]+");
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

    Names(Clock clock, Log log) {
        this.clock = clock;
        this.log = log;
    }

    Optional<String> resolve(String host, boolean namesAllowed) {
        if (LITERAL.matcher(host).matches()) {
            return ask(host.contains(":") ? "[" + host + "]" : host);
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
        Thread thread = new Thread(() -> lookUp.answer().complete(ask(name)), "aeredis-resolver");
        thread.setDaemon(true);
        thread.start();
        latest.put(name, lookUp);
        return lookUp;
    }

    private static Optional<String> ask(String host) {
        try {
            return Optional.of(new Endpoint(new InetSocketAddress(InetAddress.getAllByName(host)[0], 0)).host());
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }
}
