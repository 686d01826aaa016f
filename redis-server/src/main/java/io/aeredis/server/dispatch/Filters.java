package io.aeredis.server.dispatch;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/**
 * The checks that modules and embedding applications add. They come before all others, and see the commands of scripts
 * too. A filter may refuse a request, park one that is not inner, or point an argument after the name at other bytes.
 */
public final class Filters {
    private final List<Admission> filters = new CopyOnWriteArrayList<>();
    private final Admission.Switch stage;

    Filters(Dispatcher dispatcher) {
        stage = dispatcher.addAdmission(Admission.Stage.FILTER, this::admit);
        stage.set(false);
    }

    public void add(Admission filter) {
        filters.add(filter);
        stage.set(true);
    }

    void forget(Predicate<Object> belongs) {
        filters.removeIf(belongs);
        stage.set(!filters.isEmpty());
    }

    /** A blocked command was filtered when it came, and so was whatever a log or a master sends. */
    private boolean admit(Call call) {
        return call.client().is(ClientFlag.BLOCKED)
                || call.client().is(ClientFlag.OBEYED)
                || filters.stream().allMatch(filter -> filter.admit(call));
    }
}
