/** A member's sessions: joining, knowing for how long a session is certain to last, and removing what it leaves. */
@NullMarked
package dev.conclave.zookeeper.session;

import org.jspecify.annotations.NullMarked;
