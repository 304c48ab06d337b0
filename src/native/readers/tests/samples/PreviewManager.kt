enum class Happening(val key: String) { READY("onReady"), LOST("onLost") }

abstract class Shared : SimpleViewManager<View>() {
  @ReactProp(name = ViewProps.BORDER_RADIUS)
  fun setRadius(view: View, radius: Float) {}
}

class PreviewManager : Shared() {
  override fun getName() = NAME

  @ReactPropGroup(names = [ZOOM, "pan"])
  fun setMove(view: View, index: Int, amount: Double?) {}

  override fun getExportedCustomDirectEventTypeConstants(): Map<String, Any> =
    mutableMapOf<String, Any>().apply {
      Happening.values().forEach { put("top${it.name}", mapOf("registrationName" to it.key)) }
    }

  override fun receiveCommand(view: View, command: String, args: ReadableArray?) {
    when (command) {
      "focus", "blur" -> view.toggle()
      else -> {}
    }
  }

  companion object {
    const val NAME = "Preview"
    private const val ZOOM = "zoom"
  }
}
