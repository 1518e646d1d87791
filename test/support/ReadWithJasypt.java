import java.nio.file.*;
import java.util.*;
import org.jasypt.encryption.pbe.StandardPBEStringEncryptor;
import org.jasypt.iv.IvGenerator;
import org.jasypt.salt.SaltGenerator;
import org.springframework.beans.factory.config.YamlPropertiesFactoryBean;
import org.springframework.core.io.FileSystemResource;
import org.yaml.snakeyaml.*;

/** Sets Jasypt up from each file's own properties, with the defaults of jasypt-spring-boot 3, and opens its values. */
class ReadWithJasypt {
  static Properties load(String path) throws Exception {
    if (path.endsWith(".properties")) {
      var properties = new Properties();
      properties.load(Files.newInputStream(Path.of(path)));
      return properties;
    }
    var yaml = new YamlPropertiesFactoryBean();
    yaml.setResources(new FileSystemResource(path));
    return yaml.getObject();
  }

  static Object instance(String className) throws Exception {
    return Class.forName(className).getConstructor().newInstance();
  }

  static Map<String, String> opened(Properties properties) throws Exception {
    java.util.function.BinaryOperator<String> setting = (name, usual) -> properties.getOrDefault("jasypt.encryptor." + name, usual).toString();
    var encryptor = new StandardPBEStringEncryptor();
    encryptor.setPassword(setting.apply("password", System.getenv("PASSWORD")));
    encryptor.setAlgorithm(setting.apply("algorithm", "PBEWITHHMACSHA512ANDAES_256"));
    encryptor.setKeyObtentionIterations(Integer.parseInt(setting.apply("key-obtention-iterations", "1000")));
    encryptor.setStringOutputType(setting.apply("string-output-type", "base64"));
    encryptor.setIvGenerator((IvGenerator) instance(setting.apply("iv-generator-classname", "org.jasypt.iv.RandomIvGenerator")));
    encryptor.setSaltGenerator((SaltGenerator) instance(setting.apply("salt-generator-classname", "org.jasypt.salt.RandomSaltGenerator")));
    String prefix = setting.apply("property.prefix", "ENC("), suffix = setting.apply("property.suffix", ")");

    var values = new TreeMap<String, String>();
    properties.forEach((name, given) -> {
      String value = given.toString(), marked = value.trim();
      boolean isEncrypted = marked.length() > prefix.length() && marked.startsWith(prefix) && marked.endsWith(suffix);
      values.put(name.toString(), isEncrypted ? encryptor.decrypt(marked.substring(prefix.length(), marked.length() - suffix.length())) : value);
    });
    return values;
  }

  public static void main(String[] paths) throws Exception {
    java.security.Security.addProvider(new org.bouncycastle.jce.provider.BouncyCastleProvider());
    var all = new ArrayList<Map<String, String>>();
    for (String path : paths) all.add(opened(load(path)));
    var options = new DumperOptions();
    options.setDefaultScalarStyle(DumperOptions.ScalarStyle.DOUBLE_QUOTED);
    System.out.write(new Yaml(options).dump(all).getBytes("UTF-8"));
    System.out.flush();
  }
}
