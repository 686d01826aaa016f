package io.aeredis.server.feature.acl;

/** A user. Its clients keep hold of it while its profile is replaced. */
final class User {
    final String name;
    Profile profile;

    User(String name, Profile profile) {
        this.name = name;
        this.profile = profile;
    }

    /** Returns its line in ACL LIST and in the ACL file. */
    String describe() {
        return "user " + name + " " + profile.describe();
    }
}
