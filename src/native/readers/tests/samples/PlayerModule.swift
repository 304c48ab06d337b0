import ExpoModulesCore

let endEvent = "onEnd"
typealias Tags = [String: String]

enum Change: String, CaseIterable { case volume = "onVolume", rate }
enum Fit: String, Enumerable { case `default`, cover = "object-cover" }
enum Level: Int, Enumerable {
  case low = 1
  case high
}

struct Source: Record {
  @Field(.required) var uri: URL?
  @Field("fit_mode") var fit: Fit = .cover
  @Field public
  var loops = false
  var cache: Int = 0
}

final class Player: SharedObject {
  var volume: Float = 1
  let id: String
  func stop() { emit(event: "stopped") }
}

final class BadgeProps: ExpoSwiftUI.ViewProps {
  @Field var count: Int?
  var onTap = EventDispatcher()
}

struct Badge: ExpoSwiftUI.View {
  @ObservedObject var props: BadgeProps
}

public class PlayerModule: Module {
  public func definition() -> ModuleDefinition {
    Name("Play" + "er")
    Events([endEvent] + Change.allCases.map { $0.rawValue })
    Constants(["max": 1, "\(endEvent)Id": 2])
    OnCreate { print("}") }
    AsyncFunction("load") { [weak self] (source: Source?, tags: Tags, at: Double?, p: Promise) in
    }.runOnQueue(.main)
    Function("pick") { (level: Either<Level, [Data]>) throws -> Bool in true }
    Function("echo") { $0 + $1 }
    AsyncFunction("clear", clear)
    #if os(tvOS)
    Function("remote") {}
    #endif
    Class(Player.self) {
      Constructor { (id: String) in Player(id) }
      Function("seek") { (player, to: Double) in }
      StaticFunction("wrap") { (other: Player) in }
      Property("volume", \.volume)
      Property("id", \.id)
      Property("rate") { player -> Double in 1 }
        .set { (player, rate: Double) in }
    }
    View(PlayerView.self) {
      Events("onLoad")
      Prop("muted", false) { (view, muted: Bool) in }
      AsyncFunction("focus") { (view: PlayerView) in }
    }
    View(Badge.self)
  }

  private func clear(all: Bool) async throws -> Int { 0 }
}
