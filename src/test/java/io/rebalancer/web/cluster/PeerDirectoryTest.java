package io.rebalancer.web.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.LoadReport;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PeerDirectoryTest {
  private final PeerDirectory directory = new PeerDirectory("self");

  private void announce(String nonce, int times) {
    for (int i = 0; i < times; i++) {
      directory.add(
          Announcement.KEY_PREFIX + nonce,
          Json.write(new Announcement(URI.create("http://127.0.0.1:1"), nonce)));
    }
  }

  private Peer reached(String nonce, Set<Integer> assigned) {
    announce(nonce, 1);
    Peer peer =
        directory.peers().stream()
            .filter(each -> each.announcement().nonce().equals(nonce))
            .findAny()
            .orElseThrow();
    peer.reached(new ViewStatus(assigned, Map.of(0, Map.of())));
    return peer;
  }

  private void reportLoad(int version) {
    directory.add("other", Json.write(new LoadReport(version, 1, 0, 0, Map.of(), 0, 0)));
  }

  @Test
  void shouldAskTheOwnerWhenTwoPeersServeABook() {
    Peer owner = reached("owner", Set.of(0));
    Peer former = reached("former", Set.of());

    assertThat(directory.holderOf(0)).isSameAs(owner);
    assertThat(directory.holderOf(1)).isNull();
    owner.failed("no answer");
    assertThat(directory.holderOf(0)).isSameAs(former);
  }

  @Test
  void shouldForgetAPeerThatHasDiedAndNeverNeedTheFullView() {
    Peer peer = reached("other", Set.of(0));
    for (int second = 0; second < 10; second++) {
      assertThat(directory.peers()).containsExactly(peer);
      peer.failed("no answer");
      announce("self", 1);
      assertThat(directory.obstacle()).isNull();
    }

    assertThat(directory.peers()).isEmpty();
  }

  @Test
  void shouldNeedTheFullViewOnlyWhileALivingPeerStaysOutOfReach() {
    Peer peer = reached("other", Set.of(0));
    for (int second = 0; second < 8; second++) {
      assertThat(directory.obstacle()).isNull();
      // As after a pause of this instance, several announcements arrive at once.
      announce("other", 20);
      peer.failed("no answer");
    }

    assertThat(directory.obstacle()).isEqualTo("no answer");
    reached("other", Set.of(0));
    assertThat(directory.obstacle()).isNull();
  }

  @Test
  void shouldNeedTheFullViewOnlyWhileReleaseOneReports() {
    reportLoad(LoadReport.VERSION);
    assertThat(directory.obstacle()).isNull();

    reportLoad(1);
    announce("self", 9);
    assertThat(directory.obstacle()).contains("earlier release");

    announce("self", 1);
    assertThat(directory.obstacle()).isNull();
  }
}
