package io.aeredis.server.feature.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.server.command.shared.Sha;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The passwords of a user, of which only the SHA-256 hashes are kept, or the absence of any need for one. */
final class Passwords {
    private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");

    private final Set<String> hashes = new LinkedHashSet<>();
    private boolean acceptsAny;

    Passwords() {}

    Passwords(Passwords original) {
        hashes.addAll(original.hashes);
        acceptsAny = original.acceptsAny;
    }

    static String hash(String password) {
        return HexFormat.of().formatHex(Sha.sha256().digest(password.getBytes(ISO_8859_1)));
    }

    static String checkedHash(String hash) throws RuleException {
        if (!HASH.matcher(hash).matches()) {
            throw new RuleException("The password hash must be exactly 64 characters and contain "
                    + "only lowercase hexadecimal characters");
        }
        return hash;
    }

    void clear(boolean thenAcceptsAny) {
        hashes.clear();
        acceptsAny = thenAcceptsAny;
    }

    void add(String hash) {
        hashes.add(hash);
        acceptsAny = false;
    }

    void remove(String hash) throws RuleException {
        if (!hashes.remove(hash)) {
            throw new RuleException("The password you are trying to remove from the user does not exist");
        }
    }

    boolean acceptsAny() {
        return acceptsAny;
    }

    /** Takes the same time however much of a hash is right, and whichever one is. */
    boolean accepts(String givenHash) {
        boolean accepted = acceptsAny;
        for (String hash : hashes) {
            accepted |= MessageDigest.isEqual(hash.getBytes(ISO_8859_1), givenHash.getBytes(ISO_8859_1));
        }
        return accepted;
    }

    List<String> hashes() {
        return List.copyOf(hashes);
    }
}
