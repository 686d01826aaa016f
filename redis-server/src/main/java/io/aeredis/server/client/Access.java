package io.aeredis.server.client;

/** Who may do something dangerous: nobody, everybody, or clients on this machine. */
public enum Access {
    NO,
    YES,
    LOCAL;

    public boolean allows(Client client) {
        return this == YES || (this == LOCAL && client.connection().remote().isLocal());
    }
}
