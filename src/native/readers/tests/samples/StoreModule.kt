@ExpoSharedObject
class Table @JS constructor(path: String) : SharedObject() {
  @JS
  var name: String = ""
}

@ExpoModule(name = "Store", classes = [Table::class])
class StoreModule : Module() {
  @JS
  @Constant
  val folder: String
    get() = "a"

  @Event(name = "onChange")
  private val changes = event<String>()

  @JS
  suspend fun get(key: String?): ByteArray = read(key)
}
