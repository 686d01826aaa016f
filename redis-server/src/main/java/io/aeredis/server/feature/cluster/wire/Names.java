package io.aeredis.server.feature.cluster.wire;

import io.aeredis.server.info.RandomIds;
import java.util.regex.Pattern;

/** The rules for the names that nodes tell each other, which all end up in lines of text. */
public final class Names {

    private static final Pattern UNFIT_IN_ADDRESS = Pattern.compile("[^\\w.:%-]");
    private static final Pattern UNFIT_IN_NAME = Pattern.compile("[^\\w./`\\x80-\\xff-]");

    private Names() {}

    public static boolean isId(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c < '0' || c > '9') && (c < 'a' || c > 'z')) {
                return false;
            }
        }
        return text.length() == RandomIds.LENGTH;
    }

    public static boolean isAddress(String text) {
        return text.length() <= Contact.MAX_IP_LENGTH
                && !UNFIT_IN_ADDRESS.matcher(text).find();
    }

    /** Replaces whatever would break a line of nodes.conf. */
    public static String tamed(String name) {
        return UNFIT_IN_NAME.matcher(name).replaceAll("_");
    }
}
