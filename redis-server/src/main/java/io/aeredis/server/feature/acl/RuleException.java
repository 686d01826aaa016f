package io.aeredis.server.feature.acl;

/** A rule that cannot be applied. The message is the cause alone, since the rule may hold a password. */
final class RuleException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final String UNKNOWN_NAME = "Unknown command or category name in ACL";

    RuleException(String cause) {
        super(cause, null, false, false);
    }

    static RuleException syntax() {
        return new RuleException("Syntax error");
    }

    static RuleException unknownName() {
        return new RuleException(UNKNOWN_NAME);
    }

    /** Returns the cause for a log, with the rule only if that is known to be no password. */
    String explain(String rule) {
        return getMessage().equals(UNKNOWN_NAME) && !rule.startsWith("(")
                ? "Error in applying operation '" + rule + "': " + getMessage()
                : getMessage();
    }
}
