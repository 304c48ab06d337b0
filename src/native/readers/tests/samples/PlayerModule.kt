package demo.player

import android.graphics.Color as AndroidColor

private const val NAME = "Player"

enum class Fit(val value: String) : Enumerable { COVER("object-cover"), FILL("fill") }
enum class Change : Enumerable { onVolume, onRate; fun other() = 1 }

data class Source(
  @Field val uri: Uri,
  @Field(key = "fit_mode") val fit: Fit = Fit.COVER,
  @Required @Field val tint: AndroidColor? = null,
  val cache: Int = 0
) : Record

data class BadgeProps(val count: Int? = null) : ComposeProps

class Player : SharedObject() {
  suspend fun stop(now: Boolean) {}
}

class PlayerModule : Module() {
  override fun definition() = ModuleDefinition {
    Name(NAME)
    Events<Change>()
    Constants {
      return@Constants mapOf("max" to 1)
    }
    AsyncFunction("load") Coroutine { source: Source?, tags: Map<String, String>, at: Double? -> }
    AsyncFunction<Unit>("clear", this@PlayerModule::clear)
    Function<Boolean, Int>("pick") { it > 1 }
    Class<Player> {
      Constructor { id: String -> Player(id) }
      Function("seek") { player: Player, to: Double -> }
      AsyncFunction("stop") Coroutine Player::stop
      Property("rate")
        .get { player -> 1.0 }
        .set { player, rate: Double -> }
      Class(Frame::class) { Property("width") { frame -> 1 } }
    }
    View(PlayerView::class) { Shared() }
    View<BadgeProps>("Badge") {
      val onTap by Event<Unit>()
      Content { props -> }
    }
  }

  private fun clear(all: Boolean, promise: Promise) {}
}

private inline fun <reified T : View> ViewDefinitionBuilder<T>.Shared() {
  PropGroup("top" to 0, "left" to 1) { view: T, edge: Int, size: Float? -> }
  AsyncFunction("focus") { view: T -> }
}
