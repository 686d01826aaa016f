package io.aeredis.server.command;

import io.aeredis.ds.bytes.Slice;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;

/** A declared command. A subcommand is named after its container, as in {@code client|id}. */
public final class Command {
    final NameTable subcommands = new NameTable();
    final int memberIndex;
    final int keyStep;
    final BiPredicate<Call, CommandFlag> flagRule;
    private final String name;
    private final int arity;
    private final String group;
    private final String syntax;
    private final String summary;
    private final Set<CommandFlag> flags;
    private final Set<AclCategory> categories;
    private final List<KeySpec> keySpecs;
    private final List<String> tips;
    private final Handler handler;
    private final ChannelSpec channels;
    private final Secrets secrets;
    CommandStats stats = new CommandStats();

    Command(CommandBuilder declared, Handler handler) {
        this.name = declared.name;
        this.arity = declared.arity;
        this.group = declared.group;
        this.syntax = declared.syntax;
        this.summary = Objects.requireNonNull(declared.summary, declared.name);
        this.flags = declared.flags;
        this.categories = declared.categories;
        this.keySpecs = List.copyOf(declared.keySpecs);
        this.tips = declared.tips;
        this.memberIndex = declared.memberIndex;
        this.keyStep = keySpecs.isEmpty() ? 0 : keySpecs.get(0).stepThroughAllArguments();
        this.flagRule = declared.flagRule;
        this.handler = handler;
        this.channels = declared.channels;
        this.secrets = declared.secrets;
    }

    public String name() {
        return name;
    }

    /** Returns the name as it is typed, as in "CLIENT ID". */
    public String typedName() {
        return name.replace('|', ' ').toUpperCase(Locale.ROOT);
    }

    /** Returns the number of arguments, the name included; a negative number means at least that many. */
    public int arity() {
        return arity;
    }

    public boolean takes(int argumentCount) {
        return arity < 0 ? argumentCount >= -arity : argumentCount == arity;
    }

    public String group() {
        return group;
    }

    /** Returns the arguments after the name, as in {@code key [NX | XX] member [member ...]}. */
    public String syntax() {
        return syntax;
    }

    public String summary() {
        return summary;
    }

    public boolean is(CommandFlag flag) {
        return flags.contains(flag);
    }

    public Set<CommandFlag> flags() {
        return Collections.unmodifiableSet(flags);
    }

    public Set<AclCategory> categories() {
        return Collections.unmodifiableSet(categories);
    }

    public List<KeySpec> keySpecs() {
        return keySpecs;
    }

    public ChannelSpec channels() {
        return channels;
    }

    /** Tells whether an argument of a request must stay out of the log, MONITOR and SLOWLOG. */
    public boolean isSecret(Arguments request, int index) {
        return secrets.isSecret(request, index);
    }

    /** Returns an argument as MONITOR and SLOWLOG may show it. */
    public Slice shown(Arguments request, int index) {
        return isSecret(request, index) ? Slice.of("(redacted)") : request.get(index);
    }

    public List<String> tips() {
        return tips;
    }

    public List<Command> subcommands() {
        return subcommands.all();
    }

    public Handler handler() {
        return handler;
    }

    public CommandStats stats() {
        return stats;
    }
}
