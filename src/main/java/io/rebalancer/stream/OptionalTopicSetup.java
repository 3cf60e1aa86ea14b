package io.rebalancer.stream;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates and checks a topic that release 1 did not have. A deployment's rights may not cover it,
 * so a refusal turns its feature off. A passing failure of the broker stops the start instead.
 *
 * @param whenOff the start of the warning
 * @param isRead whether the service reads the topic too
 * @param mayBeCompacted true if only the newest record of a key matters
 */
record OptionalTopicSetup(NewTopic topic, String whenOff, boolean isRead, boolean mayBeCompacted) {
  private static final Logger LOG = LoggerFactory.getLogger(OptionalTopicSetup.class);

  /** Returns true if the topic can be used, and warns if not. */
  boolean ensure(Admin admin, Set<String> existing, Topics topics) throws InterruptedException {
    String rename = topics.settingThatTakes(topic.name());
    String fault = rename == null ? null : "is taken by the setting " + rename;
    if (fault == null && !existing.contains(topic.name())) {
      fault = create(admin);
    }
    if (fault == null) {
      fault = check(admin, existing);
    }
    if (fault != null) {
      LOG.warn(
          "{}: the topic {} {}. Correct that and restart (see \"Topics\" in docs/kafka-cluster.md).",
          whenOff,
          topic.name(),
          fault);
    }
    return fault == null;
  }

  private @Nullable String create(Admin admin) throws InterruptedException {
    try {
      admin.createTopics(List.of(topic)).all().get();
      return null;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TopicExistsException) {
        return null;
      }
      if (e.getCause() instanceof RetriableException) {
        throw new ServiceException("Cannot create the topic " + topic.name(), e);
      }
      return e.getCause() instanceof AuthorizationException
          ? "is missing or hidden from this user, who may not create it"
          : "is missing, and the broker refuses to create it (" + ServiceException.reason(e) + ")";
    }
  }

  private @Nullable String check(Admin admin, Set<String> existing) throws InterruptedException {
    TopicDescription found;
    try {
      found = TopicSetup.description(admin, topic.name());
    } catch (ServiceException e) {
      if (e.getCause() != null && e.getCause().getCause() instanceof AuthorizationException) {
        return lacks("Write");
      }
      throw e;
    }
    if (!allows(found, AclOperation.WRITE)) {
      return lacks("Write");
    }
    if (isRead && !allows(found, AclOperation.READ)) {
      return lacks("Read");
    }
    if (mayBeCompacted) {

      return null;
    }
    // Without it, a compacted topic would go unnoticed.
    if (!allows(found, AclOperation.DESCRIBE_CONFIGS)) {
      return lacks("DescribeConfigs");
    }
    ConfigEntry policy = TopicSetup.readConfig(admin, topic.name()).get(TopicSetup.POLICY);
    if (policy == null && existing.contains(topic.name())) {
      throw new ServiceException(
          "Cannot read the configuration of the topic " + topic.name() + ".");
    }
    return policy != null && policy.value().contains("compact")
        ? "has cleanup.policy=" + policy.value() + ", and needs delete so that nothing is lost"
        : null;
  }

  private static boolean allows(TopicDescription topic, AclOperation operation) {
    return topic.authorizedOperations() == null || topic.authorizedOperations().contains(operation);
  }

  private static String lacks(String right) {
    return "needs the " + right + " right, which this user lacks";
  }
}
