@Record
struct Options {
  var path: String
  var size: Int = 0
  private var secret = 1
}

@Union
enum Key { case text(String), index(Int) }

@SharedObject("Table")
final class NativeTable: SharedObject {
  @JS init(options: Options) {}
  @JS var count: Int { 0 }
  @JS var name: String = ""
}

@ExpoModule("Store", classes: [NativeTable.self])
public final class StoreModule: Module {
  @Event var onChange: (Options) -> Void
  @JS(.concurrent) func get(_ key: Key, fresh: Bool?) async throws -> Data { Data() }
  @JS("drop") func remove() {}
}
