package io.hawkwatch.streams.admin;

import io.hawkwatch.event.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * A real one-node Kafka broker in this process, on loopback. It keeps its data across restarts and
 * power cuts.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String SYNC_EVERY = "log.flush.interval.messages";

  /** Overrides that leave it to the operating system when writes reach the disk. */
  public static final Map<String, String> UNSYNCED =
      Map.of(SYNC_EVERY, String.valueOf(Long.MAX_VALUE));

  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final int port;
  private final AtomicBoolean closed = new AtomicBoolean();

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /**
   * Returns once the broker takes requests. The port may differ from that of earlier runs.
   *
   * @param port 0 for any free one
   * @throws BadInputException if the port is in use or the folder cannot be written
   */
  public static EmbeddedBroker start(Path folder, int port) {
    return start(folder, port, Map.of());
  }

  public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
    int[] ports = claim(port);
    Properties properties = properties(folder, ports[0], ports[1]);
    if (!format(folder)) {
      EarlierSession.end(properties, NODE);
    }
    properties.putAll(overrides);
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      server.shutdown();
      throw e;
    }
    return new EmbeddedBroker(server, ports[0]);
  }

  public int port() {
    return port;
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      server.shutdown();
      server.awaitShutdown();
    }
  }

  /** Checks the clients' port, and finds a free one for the controller. */
  private static int[] claim(int port) {
    if (port < 0 || port > 65_535) {
      throw new BadInputException(port + " is not a port. Pass a --kafka-port from 0 to 65535.");
    }
    try (ServerSocket clients = new ServerSocket();
        ServerSocket controller = new ServerSocket()) {
      InetAddress loopback = InetAddress.getAllByName(HOST)[0];
      clients.bind(new InetSocketAddress(loopback, port));
      controller.bind(new InetSocketAddress(loopback, 0));
      return new int[] {clients.getLocalPort(), controller.getLocalPort()};
    } catch (IOException e) {
      throw new BadInputException(
          "the embedded broker cannot listen on port "
              + port
              + " ("
              + String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT)
              + "). Pass another --kafka-port, or --bootstrap-servers to use a broker that is"
              + " already running.",
          e);
    }
  }

  /** Returns false if the folder was formatted before. */
  private static boolean format(Path folder) {
    try {
      Files.createDirectories(folder);
      Path unfinished = folder.resolve("formatting");
      if (Files.exists(unfinished)) {
        Files.deleteIfExists(folder.resolve("meta.properties"));
      } else if (Files.exists(folder.resolve("meta.properties"))) {
        return false;
      }
      Files.write(unfinished, new byte[0]);
      Utils.flushDir(folder);
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
      // Kafka does not sync all that it formats, and would not start on a part of it.
      try (Stream<Path> written = Files.walk(folder)) {
        for (Path file : written.filter(Files::isRegularFile).toList()) {
          Utils.flushFileIfExists(file);
          Utils.flushDir(file.getParent());
        }
      }
      Files.delete(unfinished);
      Utils.flushDir(folder);
      Utils.flushDir(folder.toAbsolutePath().getParent());
      return true;
    } catch (IOException e) {
      throw DataDirectory.unwritable(folder, e);
    } catch (Exception e) {
      throw new IllegalStateException("the broker's folder " + folder + " was not formatted", e);
    }
  }

  private static Properties properties(Path folder, int port, int controllerPort) {
    if (folder.toString().contains(",")) {
      throw new BadInputException(
          "Kafka cannot keep its data under "
              + folder
              + ", because of the comma. Pass a different --data-dir.");
    }
    String clients = "CLIENTS://" + HOST + ":" + port;
    String controller = HOST + ":" + controllerPort;
    Properties properties = new Properties();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", String.valueOf(NODE));
    properties.put("log.dirs", folder.toString());
    properties.put("listeners", clients + ",CONTROLLER://" + controller);
    properties.put("advertised.listeners", clients);
    properties.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("inter.broker.listener.name", "CLIENTS");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", NODE + "@" + controller);
    for (String log :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      properties.put(log + ".replication.factor", "1");
      properties.put(log + ".num.partitions", "1");
    }
    // With no replica, only the disk can keep what was acknowledged. Offsets and transactions are
    // synced too, since a power cut that kept part of a transaction would lose or double events.
    properties.put(SYNC_EVERY, "1");
    properties.put("transaction.state.log.min.isr", "1");
    properties.put("share.coordinator.state.topic.min.isr", "1");
    // Long enough for all of a service's threads to join, or its streams would move as soon as they
    // had begun.
    properties.put("group.initial.rebalance.delay.ms", "300");
    // A service that was stopped for weeks must not read its input again from the start.
    properties.put("offsets.retention.minutes", String.valueOf(Duration.ofDays(3650).toMinutes()));
    // No other broker could take over, and see EarlierSession for what an expiry can do.
    properties.put("broker.heartbeat.interval.ms", "1500");
    properties.put("broker.session.timeout.ms", String.valueOf(Duration.ofDays(20).toMillis()));
    // After a crash, the broker waits out its open transactions.
    properties.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    // There is no other broker to hand partitions to.
    properties.put("controlled.shutdown.enable", "false");
    // The defaults suit a machine of its own: 128 MB of heap here, and 1 GB segments.
    properties.put("log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20));
    properties.put("log.segment.bytes", String.valueOf(64 << 20));
    properties.put("log.index.size.max.bytes", String.valueOf(1 << 20));
    properties.put("num.network.threads", "2");
    properties.put("num.io.threads", "4");
    return properties;
  }
}
