package io.aeredis.server.command;

/** Says which arguments of a command are channels that need a permission: from 1 to {@code last}, or to the end. */
public record ChannelSpec(int last, boolean arePatterns) {
    public static final ChannelSpec NONE = new ChannelSpec(0, false);
    public static final ChannelSpec FIRST = new ChannelSpec(1, false);
    public static final ChannelSpec ALL = new ChannelSpec(Integer.MAX_VALUE, false);
    public static final ChannelSpec ALL_PATTERNS = new ChannelSpec(Integer.MAX_VALUE, true);
}
