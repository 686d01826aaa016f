package io.aeredis.server.command;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** The declaration of one command, which {@link #runs} ends. */
public final class CommandBuilder {
    final String name;
    final int arity;
    final String group;
    final String syntax;
    final Set<CommandFlag> flags = EnumSet.noneOf(CommandFlag.class);
    final Set<AclCategory> categories = EnumSet.noneOf(AclCategory.class);
    final List<KeySpec> keySpecs = new ArrayList<>();
    List<String> tips = List.of();
    String summary;
    int memberIndex;
    BiPredicate<Call, CommandFlag> flagRule;
    ChannelSpec channels = ChannelSpec.NONE;
    Secrets secrets = Secrets.NONE;
    private final CommandTable table;

    CommandBuilder(CommandTable table, String group, String name, int arity, String syntax) {
        this.table = table;
        this.group = group;
        this.name = name;
        this.arity = arity;
        this.syntax = syntax;
    }

    public CommandBuilder write() {
        return flags(CommandFlag.WRITE).categories(AclCategory.WRITE);
    }

    public CommandBuilder readOnly() {
        return flags(CommandFlag.READONLY).categories(AclCategory.READ);
    }

    /** Marks a command that may take more memory. */
    public CommandBuilder denyOom() {
        return flags(CommandFlag.DENY_OOM);
    }

    /** Marks a command that takes constant or logarithmic time for each argument. */
    public CommandBuilder fast() {
        return flags(CommandFlag.FAST);
    }

    public CommandBuilder blocking() {
        return flags(CommandFlag.BLOCKING).categories(AclCategory.BLOCKING);
    }

    public CommandBuilder admin() {
        return flags(CommandFlag.ADMIN).categories(AclCategory.ADMIN, AclCategory.DANGEROUS);
    }

    public CommandBuilder noScript() {
        return flags(CommandFlag.NO_SCRIPT);
    }

    /** Marks a command that needs no data, and so may run while loading and on a stale replica. */
    public CommandBuilder dataless() {
        return flags(CommandFlag.LOADING, CommandFlag.STALE);
    }

    public CommandBuilder flags(CommandFlag... more) {
        Collections.addAll(flags, more);
        return this;
    }

    /** Has the given rule say which flags a request has; see {@link Call#is}. */
    public CommandBuilder flagsDecidedBy(BiPredicate<Call, CommandFlag> rule) {
        flagRule = rule;
        return this;
    }

    public CommandBuilder categories(AclCategory... more) {
        Collections.addAll(categories, more);
        return this;
    }

    /** Declares one key. */
    public CommandBuilder key(int index, KeyFlag... use) {
        return keys(index, 0, 1, use);
    }

    /** Declares keys from {@code first} to {@code lastKey} further on; a negative one counts from the end. */
    public CommandBuilder keys(int first, int lastKey, int step, KeyFlag... use) {
        return keySpec(new KeySpec.AtIndex(first), new KeySpec.Range(lastKey, step, 0), use);
    }

    /** Declares keys that follow their number. */
    public CommandBuilder keysCounted(int countIndex, KeyFlag... use) {
        return keySpec(new KeySpec.AtIndex(countIndex), new KeySpec.Counted(1), use);
    }

    /** Declares keys that only the given code can find. */
    public CommandBuilder keysFoundBy(BiConsumer<Arguments, IntConsumer> finder, KeyFlag... use) {
        KeySpec.Custom custom = new KeySpec.Custom(finder);
        return keySpec(custom, custom, use);
    }

    public CommandBuilder keySpec(KeySpec.Start start, KeySpec.Extent extent, KeyFlag... use) {
        keySpecs.add(new KeySpec(start, extent, EnumSet.copyOf(List.of(use)), null, null));
        boolean fixed = start instanceof KeySpec.AtIndex && extent instanceof KeySpec.Range;
        return fixed ? this : flags(CommandFlag.MOVABLE_KEYS);
    }

    /** Has the keys that were declared last found by the given code. Clients are still told the declaration. */
    public CommandBuilder refinedBy(BiConsumer<Arguments, IntConsumer> finder) {
        KeySpec last = keySpecs.remove(keySpecs.size() - 1);
        keySpecs.add(
                new KeySpec(last.start(), last.extent(), last.flags(), new KeySpec.Custom(finder), last.flagRule()));
        return this;
    }

    /** Has the given code say what a request does with the keys that were declared last. */
    public CommandBuilder keyUseDecidedBy(Function<Arguments, Set<KeyFlag>> rule) {
        KeySpec last = keySpecs.remove(keySpecs.size() - 1);
        keySpecs.add(new KeySpec(last.start(), last.extent(), last.flags(), last.refinement(), rule));
        return this;
    }

    /** Declares the channels that it publishes or subscribes to. */
    public CommandBuilder channels(ChannelSpec spec) {
        channels = spec;
        return this;
    }

    public CommandBuilder secrets(Secrets rule) {
        secrets = rule;
        return this;
    }

    /** Says which argument names a member of the collection at argument 1, so that a pipeline can fetch it ahead. */
    public CommandBuilder member(int index) {
        memberIndex = index;
        return this;
    }

    /** Sets the hints for cluster clients and proxies, such as {@code nondeterministic_output}. */
    public CommandBuilder tips(String... hints) {
        tips = List.of(hints);
        return this;
    }

    public CommandBuilder summary(String sentence) {
        summary = sentence;
        return this;
    }

    public void runs(Handler handler) {
        categories(flags.contains(CommandFlag.FAST) ? AclCategory.FAST : AclCategory.SLOW);
        table.add(new Command(this, handler));
    }
}
