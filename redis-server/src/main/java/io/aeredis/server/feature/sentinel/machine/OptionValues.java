package io.aeredis.server.feature.sentinel.machine;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** The options of a Sentinel, or those of one master. */
public final class OptionValues {
    private final Map<Option, String> given = new EnumMap<>(Option.class);

    /** Takes a value that the option {@linkplain Option#accepts accepts}. */
    public void set(Option option, String text) {
        given.put(option, option.kind() == Option.Kind.FLAG ? text.toLowerCase(Locale.ROOT) : text);
    }

    public boolean wasGiven(Option option) {
        return given.containsKey(option);
    }

    public String text(Option option) {
        return given.getOrDefault(option, option.defaultText());
    }

    public long number(Option option) {
        return Long.parseLong(text(option));
    }

    public boolean isOn(Option option) {
        return text(option).equals("yes");
    }
}
