package io.aeredis.ae.net;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks cipher suites, which the JDK knows by their standard names, with OpenSSL's lists. */
public final class CipherList {
    /** The key exchange, the authentication if that is another, the cipher and the digest. */
    private static final Pattern BEFORE_TLS_13 = Pattern.compile("TLS_([A-Z]+)(?:_([A-Z]+))?_WITH_(.+)_(SHA\\d*)");

    private CipherList() {}

    /** Returns those of the available TLS 1.3 suites that the list names, in its order. An empty list means all. */
    public static List<String> forTls13(String list, List<String> available) {
        List<String> modern = available.stream()
                .filter(suite -> suite.matches("TLS_(AES|CHACHA20)_.*"))
                .toList();
        return list.isEmpty()
                ? modern
                : words(list).stream().filter(modern::contains).distinct().toList();
    }

    /**
     * Evaluates a list such as {@code ECDHE+AESGCM:AES256-SHA:!aNULL} over the available suites of TLS 1.2 and before.
     * As in OpenSSL, an unknown word stands for no suite. An empty list means all.
     */
    public static List<String> forTls12(String list, List<String> available) {
        Map<String, Set<String>> candidates = new LinkedHashMap<>();
        for (String suite : available) {
            Matcher parts = BEFORE_TLS_13.matcher(suite);
            if (parts.matches()) {
                candidates.put(suite, namesOf(parts));
            }
        }
        List<String> chosen = new ArrayList<>();
        for (String word : words(list.isEmpty() ? "DEFAULT" : list)) {
            List<String> wanted =
                    List.of(word.replaceFirst("^[!+-]|(?<=.)@.*", "").split("\\+", -1));
            List<String> named = candidates.keySet().stream()
                    .filter(suite -> candidates.get(suite).containsAll(wanted))
                    .toList();
            switch (word.charAt(0)) {
                case '!' -> {
                    chosen.removeAll(named);
                    named.forEach(candidates::remove);
                }
                case '-' -> chosen.removeAll(named);
                case '+' -> chosen.sort(Comparator.comparing(named::contains));
                default ->
                    named.stream().filter(suite -> !chosen.contains(suite)).forEach(chosen::add);
            }
            if (word.endsWith("@STRENGTH")) {
                chosen.sort(Comparator.comparing(suite -> suite.contains("_128_")));
            }
        }
        return chosen;
    }

    private static List<String> words(String list) {
        return Arrays.stream(list.split("[:, ]"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** Returns OpenSSL's name for a suite, and the names of the groups that it is in. */
    private static Set<String> namesOf(Matcher parts) {
        String exchange = parts.group(1);
        String authentication = Objects.requireNonNullElse(parts.group(2), exchange);
        String cipher =
                parts.group(3).replace("AES_", "AES").replace("_CBC", "").replace('_', '-');
        String digest = parts.group(4);
        boolean chacha = cipher.startsWith("CHACHA20");
        boolean gcm = cipher.endsWith("GCM");
        String name = (parts.group(2) == null ? "" : exchange + "-" + authentication + "-")
                + cipher
                + (chacha ? "" : "-" + digest);
        Set<String> names = new HashSet<>(List.of(parts.group(), name, "DEFAULT", "ALL", "HIGH"));
        Collections.addAll(names, exchange, "k" + exchange, "a" + authentication, cipher.replaceFirst("-.*", ""));
        names.addAll(
                switch (exchange) {
                    case "ECDHE" -> List.of("EECDH", "kEECDH", "ECDH");
                    case "DHE" -> List.of("EDH", "kEDH", "DH");
                    default -> List.of();
                });
        if (!authentication.equals("RSA")) {
            names.add(authentication);
        }
        if (cipher.startsWith("AES")) {
            Collections.addAll(names, "AES", gcm ? "AESGCM" : "CBC");
        }
        if (!chacha && !gcm) {
            names.add(digest);
        }
        names.addAll(digest.equals("SHA") ? List.of("SHA1") : List.of("TLSv1.2"));
        return names;
    }
}
