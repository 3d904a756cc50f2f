package io.hawkwatch.streams.admin;

import io.hawkwatch.event.BadInputException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import javax.security.auth.login.LoginException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;

/** Turns what Kafka's clients throw into one message with the cause and the fix, and no secret. */
public final class KafkaErrors {
  private KafkaErrors() {}

  /** A {@link BadInputException} where the user can put it right; otherwise the failure itself. */
  public static RuntimeException explain(Throwable failure, KafkaSettings kafka) {
    return explain(failure, kafka, null);
  }

  /** As {@link #explain(Throwable, KafkaSettings)}, for a failure to write to a topic. */
  public static RuntimeException explain(
      Throwable failure, KafkaSettings kafka, @Nullable String topic) {
    String broker = "the Kafka broker at " + kafka.bootstrapServers();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException known) {
        return known;
      }
      String refusal = BrokerRefusals.message(cause, broker, topic);
      String message = refusal != null ? refusal : message(cause, broker);
      if (message != null) {
        return new BadInputException(message);
      }
    }
    return failure instanceof RuntimeException unchecked ? unchecked : new KafkaException(failure);
  }

  /** Whether a stream thread's failure came from a transient fault at the brokers. */
  public static boolean isTransient(Throwable failure) {
    if (BrokerRefusals.isPermanent(failure)) {
      return false;
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      // A client gives a broker's error that it did not expect as a plain exception with no cause.
      if (cause instanceof ApiException
          || (cause.getClass() == KafkaException.class && cause.getCause() == null)) {
        return true;
      }
    }
    return failure instanceof KafkaException
        && failure.getCause() == null
        && !(failure instanceof MissingSourceTopicException);
  }

  /**
   * Whether the brokers know another member by this instance's name. After a coordinator's failover
   * that may be the instance's own earlier session.
   */
  public static boolean isFenced(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof FencedInstanceIdException) {
        return true;
      }
    }
    return false;
  }

  /** The words of the innermost cause, which are the broker's if it gave any. */
  public static String rootReason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.getClass().getSimpleName() + ": " + BrokerRefusals.reason(root);
  }

  /** For a client that could not be built, which is always down to its settings. */
  public static RuntimeException explainSettings(RuntimeException failure, KafkaSettings kafka) {
    if (explain(failure, kafka) instanceof BadInputException known) {
      return known;
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    // The JAAS parser quotes the text that it cannot read, which may be the password.
    if (Arrays.stream(root.getStackTrace())
            .anyMatch(context -> context.getClassName().contains("Jaas"))
        || root instanceof LoginException) {
      return new BadInputException(
          "the Kafka property sasl.jaas.config is missing or cannot be read. Write it like"
              + " org.apache.kafka.common.security.scram.ScramLoginModule required"
              + " username=\"NAME\" password=\"SECRET\";");
    }
    String what = root instanceof NoSuchFileException ? "no such file: " : "";
    return unusable(what + root.getMessage());
  }

  private static @Nullable String message(Throwable cause, String broker) {
    if (cause instanceof SslAuthenticationException) {
      return "the TLS handshake with "
          + broker
          + " failed. Check the ssl.* Kafka properties, and that the broker's certificate is"
          + " trusted and names this host.";
    } else if (cause instanceof AuthenticationException) {
      return broker
          + " refused the login ("
          + cause.getMessage()
          + "). Check the user name and password in sasl.jaas.config, and sasl.mechanism.";
    } else if (cause instanceof AuthorizationException) {
      return broker
          + " denied access ("
          + cause.getMessage()
          + "). Grant this user the topics, group and transactional ids under the topic prefix.";
    } else if (cause instanceof MissingSourceTopicException) {
      return "a topic that the service reads is gone from "
          + broker
          + ". Start again to create it.";
    } else if (cause instanceof RocksDBException) {
      return "the local copy of the saved state cannot be used ("
          + BrokerRefusals.reason(cause)
          + "). Check the disk under --data-dir, and start again to restore it from Kafka.";
    } else if (cause instanceof FencedInstanceIdException) {
      return "another instance runs on a copy of this data directory. Give each an empty one of its own.";
    } else if (cause instanceof TimeoutException) {
      return broker
          + " does not answer. Check that it is running, and --bootstrap-servers; one that needs"
          + " TLS or SASL also needs the Kafka property security.protocol, and a slow one a longer"
          + " broker-timeout.";
    } else if (cause instanceof InvalidConfigurationException) {
      return broker
          + " refused a setting ("
          + cause.getMessage()
          + "). Correct it in the settings.";
    } else if (cause instanceof ConfigException) {
      return String.valueOf(cause.getMessage()).contains("bootstrap")
          ? broker + " cannot be found. Write --bootstrap-servers as HOST:PORT, with a known host."
          : unusable(String.valueOf(cause.getMessage())).getMessage();
    }
    return null;
  }

  private static BadInputException unusable(String why) {
    return new BadInputException(
        "the Kafka properties cannot be used (" + why + "). Correct them in the settings.");
  }
}
